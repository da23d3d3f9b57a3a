"""Signal controllers: time and detector inputs in, indications out."""
