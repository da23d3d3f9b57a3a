"""Who may enter a junction, and how those inside keep out of each other's way."""
