STEP    EQU     3
