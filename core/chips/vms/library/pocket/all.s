; Every part of the library. Put it after game_header, or include only the parts that the game needs.

        .include "pocket/frame.s"
        .include "pocket/dot.s"
        .include "pocket/number.s"
        .include "pocket/sound.s"
        .include "pocket/random.s"
        .include "pocket/save.s"
