        ORG     $4100
table   FCB     7
