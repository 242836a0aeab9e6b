; Labels such as 1$ show that this is MiniIDE's dialect.
        CPU     6811
#define FAST
#define STEP 3
        ORG     $C000
first:  LDAA    late                    ; = 96 20
1$      DECA                            ; = 4A
        BNE     1$                      ; = 26 FD
second: BRA     1$                      ; = 20 01
        NOP                             ; = 01
1$:     RTS                             ; = 39
        LOCAL
1$      BRA     1$                      ; = 20 FE
pause   MACRO
1$      DEX
        BNE     1$
        ENDM
        BRA     2$                      ; = 20 06
        pause                           ; = 09 26 FD
        pause                           ; = 09 26 FD
2$      FCB     2+3*4                   ; = 0E
        FCB     STEP + 1, late - STEP   ; = 04 1D
        FCB     high($1234),low(first+5) ; = 12 05
        LDAB    #STEP * twice as fast   ; = C6 03
        LDAB    #STEP - wait for it     ; = C6 03
        BSET    0,X %101                ; = 1C 00 05
        BRCLR   0,X $80 *               ; = 1F 00 80 FC
#if defined(FAST) && !defined(SLOW)
        BYT     1                       ; = 01
#elif STEP
        BYT     2
#else
#fail neither
#endif
        ADR     second                  ; = C0 05
        REPEAT  2
        NOP                             ; = 01 01
        ENDR
        OFFSET  0
head    RMW     1
tail    RMD     1
size    DFS     1
        ORG     $D000
        FCB     tail,size               ; = 02 06
        RMQ     1,$1234                 ; = 00 00 00 00 00 00 12 34
late    EQU     $20
