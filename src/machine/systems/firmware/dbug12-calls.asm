* The services that programs expect of the D-Bug12 4 monitor: its table of routines, its vectors in RAM and the state
* in which G leaves the chip. It has no commands. The first argument and the result are in D, and X and Y are kept.

INITRM  EQU     $10
INITRG  EQU     $11
INITEE  EQU     $12
PPAGE   EQU     $30
SYNR    EQU     $34
CRGFLG  EQU     $37
CLKSEL  EQU     $39
COPCTL  EQU     $3C
SCI0BD  EQU     $C8
SCI0CR2 EQU     $CB
SCI0SR1 EQU     $CC
SCI0DRL EQU     $CF
ECLKDIV EQU     $110
ESTAT   EQU     $115
ECMD    EQU     $116

eefirst EQU     $0400
eeend   EQU     $1000
stack   EQU     $3C00
jumps   EQU     $3E00
jumps_end EQU   $3E80
pointers EQU    $EE80
pointers_end EQU $EEC0
VECTORS EQU     61
* SCI0's (guide 4.1.1).
kept    EQU     $FFD6
* No program chooses a page that the chip lacks, so this one shows that a routine was entered by CALL.
FARPAGE EQU     $0F

pointer MACRO
        FDB     \1
        FCB     FARPAGE,0
        ENDM

* Gives the caller its page back, which leaves the stack as JSR would have.
either  MACRO
        PSHB
        LDAB    PPAGE
        CMPB    #FARPAGE
        PULB
        BNE     *+7
        MOVB    1,SP+,PPAGE
        ENDM

        ORG     $EE7D
body    SWI
        SWI
        SWI
        pointer ended           $EE80
        FDB     getchar,putchar,printf
        pointer getline
        pointer scanhex
        FDB     isxdigit,toupper,isalpha,strlen,strcpy
        pointer out2hex
        pointer out4hex
        FDB     setvector
        pointer writeee
        pointer eraseee
        pointer readmem
        pointer writemem

* The customisation data: CCR, B, A, X, Y, PC, SP, the clocks, the registers' base, SCI0BD, the EEPROM, and the routine
* that takes a millisecond with its count (guide, Figures B-2 and B-3).
        ORG     $EEC0
        FCB     $90,0,0
        FDB     0,0,0,stack,$016E,$3600
        FCB     0,2,40
        FDB     0,156,eefirst,eeend-eefirst,delay
laps    FDB     6000

        ORG     $EF00
        BRA     reset
delay   PSHX                    $EF02
        LDX     laps
        LEAX    -4,X            the call and the rest of this take as long as four laps
delay1  NOP
        DBNE    X,delay1
        PULX
        RTS

ended   SWI
unhandled SWI

* Each of the first four registers takes one write, which a program then cannot make (guide, Figure B-3).
reset   MOVB    #0,COPCTL
        MOVB    #0,INITRG
        MOVB    #$11,INITRM
        MOVB    #$05,INITEE
        LDS     #stack
        MOVW    #ended,stack    for a program that ends with RTS
        MOVB    #2,SYNR
        BRCLR   CRGFLG,#$08,*
        BSET    CLKSEL,#$80
        MOVB    #40,ECLKDIV
        MOVW    #156,SCI0BD
        MOVB    #$0C,SCI0CR2
        LDX     #jumps
reset1  MOVW    #0,2,X+
        CPX     #jumps_end
        BNE     reset1
        LDX     #10000          until the SCI has sent its preamble
        DBNE    X,*
        LDD     #0
        TFR     D,Y
        ANDCC   #$90
ready   BRA     ended

        ORG     $F000
getchar BRCLR   SCI0SR1,#$20,*
        CLRA
        LDAB    SCI0DRL
        RTS

putchar BRCLR   SCI0SR1,#$80,*
        STAB    SCI0DRL
        RTS

toupper CMPB    #'a'
        BLO     upper1
        CMPB    #'z'
        BHI     upper1
        SUBB    #$20
upper1  RTS

isalpha ORAB    #$20
        SUBB    #'a'
        CMPB    #26
below   BLO     yes
no      LDD     #0
        RTS
yes     LDD     #1
        RTS

isxdigit BSR    hexvalue
        BRA     below

* The value of the digit in B, with carry set if it is one.
hexvalue BSR    toupper
        SUBB    #'0'
        CMPB    #10
        BLO     hexval1
        SUBB    #'A'-'0'
        CMPB    #6
        BHS     hexval1
        ADDB    #10
        SEC
hexval1 RTS

strlen  PSHX
        TFR     D,X
        LDD     #-1
strlen1 ADDD    #1
        TST     D,X
        BNE     strlen1
        PULX
        CPD     #0
        RTS

strcpy  PSHX
        PSHY
        TFR     D,Y
        LDX     6,SP
strcpy1 MOVB    0,X,1,Y+
        TST     1,X+
        BNE     strcpy1
leave   PULY
        PULX
        CPD     #0
        RTS

getline either
        PSHX
        PSHY
        TFR     D,X
        LDY     #0              the characters so far
line1   JSR     getchar
        CMPB    #$0D
        BEQ     line3
        CMPB    #$08
        BEQ     line2
        CMPB    #$20
        BLO     line1
        CMPB    #$7E
        BHI     line1
        INY
        CPY     6,SP
        BGE     line4
        JSR     putchar
        JSR     toupper
        STAB    1,X+
        BRA     line1
line2   TBEQ    Y,line1
        DEX
        JSR     putchar
        LDAB    #$20
        JSR     putchar
        LDAB    #$08
        JSR     putchar
line4   DEY
        BRA     line1
line3   CLRB
        STAB    0,X
        BRA     leave

scanhex either
        PSHX
        PSHY
        TFR     D,X
        LDY     #0
scan1   LDAB    0,X
        BITB    #$DF            a space or a NUL
        BEQ     scan2
        JSR     hexvalue
        BCC     failed
        CPY     #$1000
        BHS     failed
        EXG     D,Y
        LSLD
        LSLD
        LSLD
        LSLD
        EXG     D,Y
        ABY
        INX
        BRA     scan1
scan2   STY     [6,SP]
        TFR     X,D
        JMP     leave
failed  LDD     #0
        JMP     leave

out4hex either
        PSHB
        TAB
        BSR     outbyte
        PULB
        BRA     outbyte
out2hex either
outbyte PSHB
        LSRB
        LSRB
        LSRB
        LSRB
        BSR     outdigit
        PULB
outdigit ANDB   #$0F
        BSR     todigit
        JMP     putchar

todigit CMPB    #10
        BLO     todigit1
        ADDB    #'A'-'0'-10
todigit1 ADDB   #'0'
        RTS

setvector PSHX
        PSHY
        TFR     D,Y
        LDD     #jumps
        CPY     #-1
        BEQ     vector2
        LDD     #-1
        CPY     #VECTORS
        BHS     vector2
        LDX     6,SP
        TFR     Y,D
        LEAY    D,Y
        STX     jumps,Y
        LDD     #0
vector2 JMP     leave

* Stores D at X and carries out the command in Y.
command MOVB    #$30,ESTAT
        BRCLR   ESTAT,#$80,*
        STD     0,X
        TFR     Y,B
        STAB    ECMD
        MOVB    #$80,ESTAT
        BRCLR   ESTAT,#$40,*
        RTS

* Puts B into the EEPROM at X. The other three bytes of its sector are erased with it, and put back.
eebyte  PSHX
        PSHY
        TFR     B,Y
        TFR     X,D
        ANDB    #$FC
        EXG     D,X
        MOVW    2,X,2,-SP
        MOVW    0,X,2,-SP
        ANDB    #3
        TFR     Y,A
        STAA    B,SP
        PULD
        LDY     #$60
        BSR     command
        LEAX    2,X
        PULD
        LDY     #$20
        BSR     command
        JMP     leave

writeee either
        PSHX
        TFR     D,X
        LDAB    5,SP
        BSR     eebyte
        LDAB    5,SP
        CMPB    0,X
        PULX
        LBEQ    yes
        JMP     no

eraseee either
        PSHX
        PSHY
        LDX     #eefirst
        LDY     #$41
        JSR     command
erase1  LDD     2,X+
        IBNE    D,trouble
        CPX     #eeend
        BNE     erase1
        JMP     leave
trouble LDD     #1
        JMP     leave

readmem either
        PSHX
        PSHY
        TFR     D,X
        LDY     6,SP
        LDD     8,SP
        BEQ     read2
read1   MOVB    1,X+,1,Y+
        DBNE    D,read1
read2   JMP     leave

writemem either
        PSHX
        PSHY
        TFR     D,X
        LDY     6,SP
        LDD     8,SP
        BEQ     read2
write1  PSHD
        LDAB    0,Y
        CPX     #eefirst
        BLO     write2
        CPX     #eeend
        BHS     write2
        JSR     eebyte
        BRA     write3
write2  STAB    0,X
write3  LDAB    1,Y+
        CMPB    1,X+
        PULD
        BNE     trouble
        DBNE    D,write1
        JMP     leave

* What printf keeps on the stack, at Y.
format  EQU     0
args    EQU     2
count   EQU     4
width   EQU     6
places  EQU     8               the precision, or negative
length  EQU     10
radix   EQU     12
value   EQU     14              four bytes
flags   EQU     18
FRAME   EQU     30              the digits are written down from here
LEFTWARD EQU    $01
ZEROS   EQU     $02
WIDE    EQU     $04
MINUS   EQU     $08
SMALL   EQU     $20

printf  PSHX
        PSHY
        LEAS    -FRAME,SP
        TFR     SP,Y
        STD     format,Y
        LEAX    FRAME+6,SP
        STX     args,Y
        MOVW    #0,count,Y
scan    BSR     fetch
        BEQ     finish
        CMPB    #'%'
        BEQ     field
literal BSR     emit
        BRA     scan
finish  LDD     count,Y
        LEAS    FRAME,SP
        JMP     leave

* The format's next character in B. It stays at the end.
fetch   LDX     format,Y
        LDAB    1,X+
        BEQ     fetch1
        STX     format,Y
fetch1  RTS

emit    INC     count+1,Y
        BNE     emit1
        INC     count,Y
emit1   JMP     putchar

argument LDX    args,Y
        LDD     2,X+
        STX     args,Y
        RTS

* Reads digits or a star, of which B is the first, into `length`. Leaves the next character in B.
amount  MOVW    #0,length,Y
        CMPB    #'*'
        BNE     amount1
        BSR     argument
        STD     length,Y
        BRA     fetch
amount1 CMPB    #'0'
        BLO     fetch1
        CMPB    #'9'
        BHI     fetch1
        ANDB    #$0F
        TFR     B,X
        LDAA    length+1,Y
        LDAB    #10
        MUL
        LEAX    D,X
        STX     length,Y
        BSR     fetch
        BRA     amount1

field   CLR     flags,Y
        MOVW    #-1,places,Y
field1  JSR     fetch
        CMPB    #'-'
        BNE     field2
        BSET    flags,Y,#LEFTWARD
        BRA     field1
field2  CMPB    #'0'
        BNE     field3
        BSET    flags,Y,#ZEROS
        BRA     field1
field3  JSR     amount
        PSHB
        LDD     length,Y
        BPL     field4
        BSET    flags,Y,#LEFTWARD
        LDD     #0
        SUBD    length,Y
field4  STD     width,Y
        PULB
        CMPB    #'.'
        BNE     field5
        JSR     fetch
        JSR     amount
        MOVW    length,Y,places,Y
field5  CMPB    #'h'
        BEQ     field6
        CMPB    #'l'
        BNE     field7
        BSET    flags,Y,#WIDE
field6  JSR     fetch
field7  LDX     #kinds
field8  CMPB    0,X
        BEQ     field9
        TST     4,X+
        BNE     field8
        JMP     literal
field9  CLRA
        LDAB    1,X
        STD     radix,Y
        JMP     [2,X]

kind    MACRO
        FCB     \1,\2
        FDB     \3
        ENDM

kinds   kind    'd',10,signed
        kind    'i',10,signed
        kind    'u',10,unsigned
        kind    'o',8,unsigned
        kind    'x',16,lowered
        kind    'X',16,unsigned
        kind    'H',16,unsigned
        kind    'p',16,unsigned
        kind    'c',0,single
        kind    's',0,text
        kind    0,0,finish

single  JSR     argument
        LEAX    -1,X
        LDD     #1
        BRA     text1
text    JSR     argument
        TFR     D,X
        JSR     strlen
        CPD     places,Y
        BLS     text1
        LDD     places,Y
text1   STD     length,Y
        STD     places,Y
        JMP     show

* Fetches the argument into `value`, as if it had no sign.
take    LDD     #0
        BRCLR   flags,Y,#WIDE,take1
        JSR     argument
take1   STD     value,Y
        JSR     argument
        STD     value+2,Y
        RTS

signed  TST     [args,Y]
        BPL     unsigned
        BSET    flags,Y,#MINUS
        BSR     take
        LDD     #0
        SUBD    value+2,Y
        STD     value+2,Y
        BRCLR   flags,Y,#WIDE,convert
        LDD     #0
        SBCB    value+1,Y
        SBCA    value,Y
        STD     value,Y
        BRA     convert
lowered BSET    flags,Y,#SMALL
unsigned BSR    take
convert LEAX    FRAME,Y
        MOVW    #0,length,Y
divide  PSHX
        PSHY
        LDD     value,Y
        LDX     radix,Y
        IDIV
        STX     value,Y
        LDX     radix,Y
        LDY     value+2,Y
        EXG     D,Y
        EDIV
        TFR     Y,X
        PULY
        STX     value+2,Y
        PULX
        JSR     todigit
        LDAA    flags,Y
        ANDA    #SMALL
        STAA    1,-X
        ORAB    0,X
        STAB    0,X
        INC     length+1,Y
        LDD     value,Y
        BNE     divide
        LDD     value+2,Y
        BNE     divide
        BRCLR   flags,Y,#MINUS,digits1
        LDD     width,Y
        SUBD    #1
        STD     width,Y
digits1 LDD     places,Y
        BPL     digits2
        BRCLR   flags,Y,#ZEROS,digits2
        BRSET   flags,Y,#LEFTWARD,digits2
        LDD     width,Y
digits2 CPD     length,Y
        BGE     digits3
        LDD     length,Y
digits3 STD     places,Y

* Sends the `length` characters at X, after zeros up to `places`, in a field of `width`.
show    BRSET   flags,Y,#LEFTWARD,show1
        BSR     blanks
show1   BRCLR   flags,Y,#MINUS,show2
        LDAB    #'-'
        JSR     emit
show2   PSHX
        LDD     places,Y
        SUBD    length,Y
        TFR     D,X
        LDAB    #'0'
        BSR     several
        PULX
        LDD     length,Y
        BEQ     show4
show3   PSHD
        LDAB    1,X+
        JSR     emit
        PULD
        DBNE    D,show3
show4   BRCLR   flags,Y,#LEFTWARD,show5
        BSR     blanks
show5   JMP     scan

blanks  PSHX
        LDD     width,Y
        SUBD    places,Y
        TFR     D,X
        LDAB    #$20
        BSR     several
        PULX
several1 RTS

* Sends B as often as X says, if that is positive.
several CPX     #0
        BLE     several1
        JSR     emit
        DEX
        BRA     several

* Passes an interrupt on through its word in RAM, changing no register. A word of zero means no handler (guide 4.1.1).
relay   MACRO
        BRCLR   jumps+2*(\1),#$FF,*+9
        JMP     [jumps+2*(\1),PCR]
        JMP     unhandled
        ENDM
STRIDE  EQU     12              its length

relays  MACRO
        relay   \1+0
        relay   \1+1
        relay   \1+2
        relay   \1+3
        ENDM

relay0  EQU     *
        relays  0
        relays  4
        relays  8
        relays  12
        relays  16
        relays  20
        relays  24
        relays  28
        relays  32
        relays  36
        relays  40
        relays  44
        relays  48
        relays  52
        relays  56
        relay   60
body_end EQU    *

entries MACRO
        FDB     relay0+STRIDE*(\1),relay0+STRIDE*(\1+1),relay0+STRIDE*(\1+2),relay0+STRIDE*(\1+3)
        ENDM

table   MACRO
        entries 0
        entries 4
        entries 8
        entries 12
        entries 16
        entries 20
        entries 24
        entries 28
        entries 32
        entries 36
        entries 40
        entries 44
        entries 48
        entries 52
        entries 56
        FDB     relay0+STRIDE*60,reset,reset,reset
        ENDM

* The bootloader's secondary vectors, and the chip's own.
        ORG     $EF80
        table
        ORG     $FF80
        table

        ORG     jumps
        ZMB     jumps_end-jumps
