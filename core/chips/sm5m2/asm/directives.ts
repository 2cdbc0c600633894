// The directives that fill pages and the two sound ROMs.
import { alignTo, fileName, layoutValue, placeLabel, type Directive } from '../../../asm/classic-directives';
import { samplesOf } from '../../../asm/samples';
import { fail } from '../../../asm/scanner';
import { PHRASE_BOUNDARY, TERMINATOR, TOP_LEVEL, VOICE_RATES } from '../devices/voice';
import { MELODY, PAGE_SIZE, ROM, ROM_SIZE, SPACES, VOICE } from '../spaces';
import { expectSection, type Sm5m2Encoder } from './encoder';
import { readNote } from './notes';

export const DIRECTIVES: readonly Directive<Sm5m2Encoder>[] = [
  {
    name: 'lb',
    usage: 'address',
    summary: 'Points B at a RAM address, with an LBMX and an LBLX.',
    read: ({ assembly, scanner, operation, encoder }) => encoder.loadB(operation, assembly.expression(scanner)),
  },
  {
    name: 'wrap',
    usage: '',
    summary: "Says that this program means to run from a page's last step round to its first.",
    read: ({ encoder }) => void (encoder.allowsWrap = true),
  },
  {
    name: 'page',
    usage: '[number]',
    summary: 'Moves to the start of a 64-step page of the program ROM, or else of the next one.',
    placesLabel: true,
    read(it) {
      expectSection(it, ROM);
      if (it.scanner.isAtEnd) alignTo(it, PAGE_SIZE);
      else {
        const page = layoutValue(it);
        if (page < 0 || page * PAGE_SIZE >= ROM_SIZE) fail(it.operation, 'the program ROM has pages 0 to 2FH only');
        it.assembly.org(it.operation, page * PAGE_SIZE);
      }
      placeLabel(it);
    },
  },
  {
    name: 'notes',
    usage: 'note, ...',
    summary: 'Lays down melody steps: sol, G5 or F#6 for 125 ms, G5*3 for longer, G5/2 for half, rest and stop.',
    read(it) {
      const { assembly, scanner } = it;
      expectSection(it, MELODY);
      if (scanner.isAtEnd) scanner.expected('a note');
      for (const { token, steps } of scanner.list(() => readNote(scanner))) assembly.emitBytes(token, steps);
    },
  },
  {
    name: 'wave',
    usage: '"file.wav"[, 7000 | 5000]',
    summary: 'Lays down a recording and its terminator, from the next multiple of 256 in the voice ROM.',
    placesLabel: true,
    read(it) {
      const { assembly, scanner, operation } = it;
      expectSection(it, VOICE);
      alignTo(it, PHRASE_BOUNDARY);
      placeLabel(it);
      const name = fileName(scanner);
      const rate = scanner.accept(',') ? layoutValue(it, VOICE_RATES[0]) : VOICE_RATES[0];
      if (!VOICE_RATES.includes(rate))
        fail(operation, `the voice plays at ${VOICE_RATES.join(' or ')} Hz, not ${rate}`);
      const format = { rate, top: TOP_LEVEL, room: Math.max(0, SPACES[VOICE].size - assembly.address - 1) };
      const samples = assembly.files.converted(name, `voice ${rate} ${format.room}`, (file) => samplesOf(file, format));
      assembly.emitBytes(name, samples);
      assembly.emitBytes(name, [TERMINATOR]);
    },
  },
];
