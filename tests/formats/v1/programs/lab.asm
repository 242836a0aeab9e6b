        INCLUDE "step.inc"
        ORG     $1000
total   RMB     2
word    RMB     2
        ORG     $4000
; Adds STEP to A, and BONUS to the total.
bump    LDX     total
        LEAX    BONUS,X
        STX     total
        ADDA    #STEP
        RTS
; Sends back one key.
echo    MOVB    #1,$C9
        MOVB    #$0C,$CB
        BRCLR   $CC,#$20,*
        MOVB    $CF,$CF
        BRA     *
; Shows the switches on the LEDs and the first digit, and makes a wave on PP7.
show    MOVB    #$FF,$03
        MOVB    #$02,$26A
        MOVW    #$0EFF,$259
        MOVB    #$0E,$258
        MOVB    $260,$01
        MOVB    #200,$BB
        MOVB    #50,$C3
        MOVB    #$80,$A1
        MOVB    #$80,$A0
shown   BRA     *
