; The boot ROM. The protocol fixes most of it: where drivers jump back in, the 25 cycles that a byte takes, and the
; registers that a program starts with.
        CPU     SPC700
address = $00
count   = $F4                   ; what the host counts with, and what we acknowledge with
data    = $F5
target  = $F6

        ORG     $FFC0
reset:  MOV     X, #$EF         ; programs look for this opcode to see that the ROM is mapped
        MOV     A, #0
        MOV     SP, X
wipe:   MOV     (X), A
        DEC     X
        BNE     wipe
greet:  MOV     count, #$AA     ; $FFC9
        MOV     data, #$BB
        MOV     A, #$CC
listen: CBNE    count, listen

order:  MOVW    YA, target
        MOVW    address, YA
        MOVW    YA, count
        MOV     count, A
        MOV     A, Y
        BEQ     launch
first:  MOV     Y, count
        BNE     first
next:   CMP     Y, count
        BNE     other
        MOV     A, data
        MOV     count, Y
        MOV     [address]+Y, A
        INC     Y
        BNE     next
        INC     address+1
        CMP     Y, count
other:  BPL     next            ; the count has not moved yet
        BRA     order           ; it has leapt, which ends the block

launch: MOV     X, A
        CLRC
        JMP     [!address+X]
        NOP
        DW      reset
