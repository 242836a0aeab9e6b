; Walks a light along the Dragon12's LEDs, a step at every fourth real-time interrupt. Ctrl-C ends it.
;   eclock run examples/dragon12-blink.asm --machine dragon12
;   eclock ui examples/dragon12-blink.asm --machine dragon12
        INCLUDE 'derivative.inc'

        ORG     RAMStart
ticks:  DS.B    1

        ORG     $C000
start:  LDS     #$4000
        MOVB    #$FF, DDRB
        BSET    DDRJ, #$02
        BCLR    PTJ, #$02               ; LEDs on
        MOVB    #$0F, DDRP
        MOVB    #$0F, PTP               ; digits off, since they share port B
        MOVB    #$01, PORTB
        CLR     ticks
        MOVB    #$77, RTICTL            ; 8 MHz / (8 * 65536) is every 65.5 ms
        BSET    CRGINT, #mCRGINT_RTIE
        CLI
sleep:  WAI
        BRA     sleep

tick:   MOVB    #mCRGFLG_RTIF, CRGFLG
        INC     ticks
        BRCLR   ticks, #%11, step
        RTI
step:   LDAA    PORTB
        LSLA
        ADCA    #0                      ; the light that leaves on the left comes in on the right
        STAA    PORTB
        RTI

        ORG     Vrti
        DC.W    tick
        ORG     Vreset
        DC.W    start
