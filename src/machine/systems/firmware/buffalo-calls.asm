* The services that programs expect of the BUFFALO 3.4 monitor: its jump table, its vectors in RAM and the state in
* which GO leaves the chip. It has no commands. Each routine changes only the registers that its comment names.

TMSK2   EQU     $1024
TFLG2   EQU     $1025
BAUD    EQU     $102B
SCCR1   EQU     $102C
SCCR2   EQU     $102D
SCSR    EQU     $102E
SCDR    EQU     $102F
BPROT   EQU     $1035
OPTION  EQU     $1039
COPRST  EQU     $103A
PPROG   EQU     $103B
CONFIG  EQU     $103F

* The monitor's variables that its calls share with a program.
stack   EQU     $41
saved   EQU     $60             PC, Y, X, A, B, CCR and SP
number  EQU     $96             SHFTREG
eefirst EQU     $98
eelast  EQU     $9A
breaks  EQU     $9C
autolf  EQU     $A4
digits  EQU     $A8             COUNT
column  EQU     $A9             CHRCNT
cursor  EQU     $AE             PTR0
nothex  EQU     $C0             TMP1
jumps   EQU     $C4
jumps_end EQU   $100

EOT     EQU     $04
TAB     EQU     $09
LF      EQU     $0A
CR      EQU     $0D
BLANK   EQU     $20
COMMA   EQU     $2C
JMPCODE EQU     $7E

* Programs end by jumping to the reset code, or to just past its test of PE0.
        ORG     $E000
        JMP     ended
        ORG     $E00A
        JMP     ended

* As high as it fits, to leave room for programs that are written for the ROM's addresses.
        ORG     $FD50
body    SWI
        SWI
        SWI
ended   SWI
unhandled SWI

reset   LDD     #$9300          the A/D converter on, and the settings that can be made only once
        STAA    OPTION
        STAB    TMSK2
        STAB    BPROT
        LDS     #stack+2
        LDX     #ended          for a program that ends with RTS
        PSHX
        STS     saved+9
        JSR     vecinit
        BSR     init
        LDX     #$B600
        STX     eefirst
        LDX     #$B7FF
        STX     eelast
reset1  TST     TFLG2           by the time a user has typed GO, the timer has set its flags
        BPL     reset1
        LDD     #$D001
        STAA    saved+8
        STAB    autolf
        LDX     #0
        PSHX
        PULY
        CLRB
        PSHB
        TAP
        PULA
ready   BRA     ended

* 9600 baud from an 8 MHz crystal.
init    PSHA
        LDAA    #$30
        STAA    BAUD
        CLR     SCCR1
        LDAA    #$0C
        STAA    SCCR2
        PULA
        RTS

* Changes A.
feedcop LDAA    #$55
        STAA    COPRST
        LDAA    #$AA
        STAA    COPRST
        RTS

* A is the key, or zero with Z set.
input   BSR     feedcop
        LDAA    SCSR
        ANDA    #$20
        BEQ     input9
        LDAA    SCDR
        ANDA    #$7F
input9  RTS

* Waits for a key, in A, and echoes it.
inchar  BSR     input
        BEQ     inchar
        BRA     output

* A becomes the digit that is sent.
outlhlf LSRA
        LSRA
        LSRA
        LSRA
outrhlf ANDA    #$0F
        ADDA    #$90
        DAA
        ADCA    #$40
        DAA

* Sends seven bits of A. Either of CR and LF brings the other with it.
output  PSHA
        ANDA    #$7F
        BSR     send
        TST     autolf
        BEQ     output9
        CMPA    #CR
        BEQ     output1
        CMPA    #LF
        BNE     output9
output1 EORA    #CR^LF
        BSR     send
output9 PULA
        INC     column
        RTS

send    TST     SCSR
        BPL     send
        STAA    SCDR
        RTS

* Sends the byte at X in hex, and advances X.
out1byt PSHA
        LDAA    0,X
        BSR     outlhlf
        LDAA    0,X
        BSR     outrhlf
        PULA
        INX
        RTS

* The same for two bytes or one, and then a space, which stays in A.
out2bsp BSR     out1byt
out1bsp BSR     out1byt
        LDAA    #BLANK
        BRA     output

* A NUL follows, as time for a printer's carriage. A becomes CR.
outcrlf LDAA    #CR
        PSHA
        BSR     output
        CLRA
        BSR     output
        PULA
        CLR     column
        RTS

* Sends the text at X, with a new line first or without. X stops at its EOT.
outstrg BSR     outcrlf
outstr0 PSHA
        BRA     outstr2
outstr1 BSR     output
        BSR     feedcop
        INX
outstr2 LDAA    0,X
        CMPA    #EOT
        BNE     outstr1
        PULA
        RTS

* Shows the registers that the monitor has saved. Changes A and B.
rprint  PSHX
        PSHY
        LDX     #saved
        LDY     #names
rprint1 LDAA    0,Y
        BSR     output
        LDAA    #'-
        BSR     output
        TST     0,Y
        BPL     rprint2
        BSR     out1byt
rprint2 BSR     out1bsp
        INY
        CPX     #saved+11
        BNE     rprint1
        LDD     #'S*256+9
        PULY
        PULX
        RTS
names   FCB     'P+$80,'Y+$80,'X+$80,'A,'B,'C,'S+$80 the top bit marks a word

upcase  CMPA    #'a
        BLT     upcase9
        CMPA    #'z
        BGT     upcase9
        ANDA    #$5F
upcase9 RTS

* Sets Z if A ends a word, or if it is white space.
dchek   CMPA    #CR
        BEQ     wchek9
wchek   CMPA    #BLANK
        BEQ     wchek9
        CMPA    #TAB
        BEQ     wchek9
        CMPA    #COMMA
wchek9  RTS

* Shifts the digit in A into `number`, or else counts it in `nothex`.
hexbin  PSHA
        BSR     upcase
        SUBA    #'0
        CMPA    #10
        BLO     hexbin1
        SUBA    #'A-'0
        CMPA    #6
        BHS     hexbin8
        ADDA    #10
hexbin1 PSHB
        PSHA
        LDD     number
        ASLD
        ASLD
        ASLD
        ASLD
        STAA    number
        PULA
        ABA
        STAA    number+1
        PULB
        PULA
        RTS
hexbin8 INC     nothex
        PULA
        RTS

* Read a hex number from the buffer or from the terminal. A is the character that ended it.
buffarg BSR     newarg
        BSR     wskip
buffar1 BSR     adddigit
        BNE     arg9
        BSR     incbuff
        BSR     readbuf
        BRA     buffar1

termarg BSR     newarg
termar1 JSR     inchar
        BSR     cancel
        BSR     adddigit
        BEQ     termar1
arg9    RTS

newarg  CLRA
        STAA    digits
        STAA    nothex
        STAA    number
        STAA    number+1
        RTS

* Sets Z if A was one.
adddigit BSR    hexbin
        TST     nothex
        BNE     arg9
        INC     digits
        CLR     nothex
        RTS

* A is the buffer's next character that is not white space, with Z set if that is CR.
wskip1  BSR     incbuff
wskip   BSR     readbuf
        BSR     wchek
        BEQ     wskip1
        CMPA    #CR
        RTS

readbuf PSHX
        LDX     cursor
        LDAA    0,X
        PULX
        RTS

incbuff PSHX
        LDX     cursor
        INX
        STX     cursor
        PULX
        RTS

decbuff PSHX
        LDX     cursor
        DEX
        STX     cursor
        PULX
        RTS

* Ctrl-W waits for another key. Ctrl-A, Ctrl-X and Delete end the program. Changes A.
chkabrt JSR     input
        CMPA    #$17
        BNE     chkabr2
chkabr1 JSR     input
        BEQ     chkabr1
chkabr2 CMPA    #$01
        BEQ     quit
cancel  CMPA    #$18
        BEQ     quit
        CMPA    #$7F
        BEQ     quit
        RTS
quit    JMP     ended

* Stores the low byte of `number` at X, in EEPROM too, if it had any digits. Changes A.
chgbyt  TST     digits
        BEQ     chgbyt9
        LDAA    number+1
        CPX     #CONFIG
        BEQ     chgbyt1
        CPX     eefirst
        BLO     chgbyt2
        CPX     eelast
        BHI     chgbyt2
chgbyt1 PSHB
        LDAB    #$16            erase one byte
        BSR     burn
        LDAB    #$02            program it
        BSR     burn
        PULB
chgbyt2 STAA    0,X
        CMPA    0,X
        BEQ     chgbyt9
        PSHX
        LDX     #refused
        JSR     outstrg
        PULX
chgbyt9 RTS
refused FCC     "rom-"
        FCB     EOT

burn    STAB    PPROG
        STAA    0,X
        INCB
        STAB    PPROG
        BSR     pause
        CLR     PPROG
        RTS

* 10 ms.
pause   PSHX
        LDX     #20000/6+1
pause1  DEX
        BNE     pause1
        PULX
        RTS

* Changes X and B.
bpclr   LDX     #breaks
        CLRB
bpclr1  STAB    0,X
        INX
        CPX     #breaks+8
        BNE     bpclr1
        RTS

* Fills the vectors in RAM that do not hold a JMP yet. Changes D, X and Y.
vecinit LDY     #unhandled
        LDD     #JMPCODE*256+3
        LDX     #jumps_end
vecini1 DEX
        DEX
        DEX
        CMPA    0,X
        BEQ     vecini2
        STY     1,X
        STAA    0,X
vecini2 CPX     #jumps
        BNE     vecini1
        LDX     #jumps_end
        RTS

        ORG     $FF7C
        JMP     ended           WARMST
        JMP     bpclr
        JMP     rprint
        JMP     hexbin
        JMP     buffarg
        JMP     termarg
        JMP     chgbyt
        JMP     readbuf
        JMP     incbuff
        JMP     decbuff
        JMP     wskip
        JMP     chkabrt
        JMP     upcase          $FFA0
        JMP     wchek
        JMP     dchek
        JMP     init
        JMP     input
        JMP     output
        JMP     outlhlf
        JMP     outrhlf
        JMP     output          OUTA
        JMP     out1byt
        JMP     out1bsp
        JMP     out2bsp
        JMP     outcrlf
        JMP     outstrg
        JMP     outstr0
        JMP     inchar
        JMP     vecinit
body_end

        ORG     $FFD6
        FDB     $C4,$C7,$CA,$CD,$D0,$D3,$D6,$D9,$DC,$DF
        FDB     $E2,$E5,$E8,$EB,$EE,$F1,$F4,$F7,$FA,$FD
        FDB     reset
