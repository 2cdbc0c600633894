; RAM for a routine's own use while it runs. It lays down no bytes.
; These are the 10 bytes that screen.s and sprite.s use in the same way, so they take nothing from the game.

        .if !defined(POCKET_SCRATCH_RAM)
POCKET_SCRATCH_RAM = 1

pocket_scratch  = $6b                   ; pocket: u8[10]

        .endif
