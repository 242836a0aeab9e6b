; The bootloader that stays in flash when a program takes the place of D-Bug12. It has no commands, and leaves the chip
; as reset does (Dragon12-Plus-USB manual 3.1.2 and 3.3.3; D-Bug12 4 guide 4.4.5).
secondary EQU   $EF80

        ORG     $F000
; There are no vectors in RAM.
jumps
jumps_end
body    SWI
        SWI
        SWI
reset
ready   NOP
ended   SWI
unhandled
        SWI
body_end EQU    $FF80

        ORG     $FF80
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,reset
