        XDEF    Entry
MyCode: SECTION
Entry:  RTS
