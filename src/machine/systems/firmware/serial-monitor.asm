; The MC9S12 as the serial monitor leaves it for a program that CodeWarrior has loaded. It has no commands.
; The values are those that Motorola's source of version 2 gives for an 8 MHz crystal.
INITRM  EQU     $0010
INITRG  EQU     $0011
INITEE  EQU     $0012
SYNR    EQU     $0034
CRGFLG  EQU     $0037
CLKSEL  EQU     $0039
SCIBD   EQU     $00C8
SCICR2  EQU     $00CB
SCISR1  EQU     $00CC
SCIDRL  EQU     $00CF
ECLKDIV EQU     $0110

secondary EQU   $F780

        ORG     $F800
body
; A program's own vectors take the place of these, so there are none in RAM.
jumps
jumps_end
reset   MOVB    #0,INITRG               ; each of these three takes one write
        MOVB    #$39,INITRM             ; the RAM ends at $3FFF
        MOVB    #$09,INITEE             ; and the EEPROM at $0FFF
        LDS     #$4000
        MOVB    #2,SYNR                 ; 24 MHz from an 8 MHz crystal
locking BRCLR   CRGFLG,#$08,locking
        MOVB    #$80,CLKSEL
        MOVB    #39,ECLKDIV             ; 200 kHz
        MOVW    #13,SCIBD               ; 115200 baud
        MOVB    #$0C,SCICR2
        BRCLR   SCISR1,#$40,*           ; until the SCI has sent its preamble
        ANDCC   #$D0
ready   NOP
ended   SWI
unhandled
        SWI

; The character is in A.
putchar BRCLR   SCISR1,#$80,*
        STAA    SCIDRL
        RTS

getchar BRCLR   SCISR1,#$20,*
        LDAA    SCIDRL
        RTS
body_end

; The real table goes on with three routines that change the flash.
        ORG     $FEE6
        JMP     putchar
        JMP     getchar

        ORG     $FF80
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled,unhandled
        FDB     unhandled,unhandled,unhandled,ended,unhandled,unhandled,unhandled,reset
