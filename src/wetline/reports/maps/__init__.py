"""Maps for paper. They read in black and white, and their lengths are millimetres."""
