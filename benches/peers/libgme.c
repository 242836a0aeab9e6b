/* Plays an .spc file with libgme into raw 32 kHz stereo samples: libgme FILE SECONDS OUT */
#include <gme/gme.h>
#include <stdio.h>
#include <stdlib.h>

enum { RATE = 32000 };

static void need(gme_err_t error) {
    if (error) {
        fprintf(stderr, "%s\n", error);
        exit(1);
    }
}

int main(int count, char **arguments) {
    static short samples[2 * RATE];
    Music_Emu *player;
    FILE *out = count == 4 ? fopen(arguments[3], "wb") : NULL;
    need(out ? NULL : "usage: libgme FILE SECONDS OUT");
    need(gme_open_file(arguments[1], &player, RATE));
    /* Otherwise it would stop emulating at a silence or at the tag's end. */
    gme_ignore_silence(player, 1);
    gme_set_autoload_playback_limit(player, 0);
    need(gme_start_track(player, 0));
    for (int second = atoi(arguments[2]); second > 0; second--) {
        need(gme_play(player, 2 * RATE, samples));
        need(gme_track_ended(player) ? "the track has ended" : NULL);
        need(fwrite(samples, sizeof samples, 1, out) == 1 ? NULL : "cannot write");
    }
    return fclose(out) != 0;
}
