        CPU     6811
        ORG     $C000
        LDAA    $40
        JSR     $E000
        FCB     1,$48,$69,4
        JSR     $E003
        FCB     $4F,$CB
        JMP     0,Y             ; $C00E
        JSR     $E006           ; $C011
        FCB     1
        FCB     $4F,$39         ; $C015
        FCB     $5F,$39         ; $C017
        FCB     $4C,$39         ; $C019
        FDB     $C019,$C021     ; $C01B
        FDB     $0102           ; $C01F
        FCB     $4F,$4B         ; $C021
        FCB     $41,$42,$43,$44,$45,$46 ; $C023
