* What course work and old listings write, beyond Motorola's manuals.
// A comment as in C.
        NAM     idioms
        CPU     6811
        * = $C000
* = 5 is a comment still
IF      CMPA    #!12                    ; = 81 0C
        BEQ     ELSE                    ; = 27 02
THEN    BRA     ENDIF                   ; = 20 01
ELSE
        NOP                             ; = 01
ENDIF   ; the end
        LDX     #IF+#2                  ; = CE C0 02
        JMP     #ENDIF                  ; = 7E C0 07 ; warning: with no `#`
        FCB     $3C!.$0F,1!+4,5!X1,1!<3 ; = 0C 05 04 08
        FCB     12T,!IF,!(0)            ; = 0C 00 01
        .ASCIZ  "ok"                    ; = 6F 6B 00
#ifdef THEN
        FCB     1                       ; = 01
#endif
        END     Tells the assembler to stop
