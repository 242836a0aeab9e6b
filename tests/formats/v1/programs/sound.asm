        ORG     $0200
next    INC     Y
        RET
