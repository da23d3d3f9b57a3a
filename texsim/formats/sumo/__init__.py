"""A site as the files of Eclipse SUMO, for a second opinion."""
