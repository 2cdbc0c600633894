import { alignTo, fileName, layoutValue, placeLabel, type Directive } from '../../../asm/classic-directives';
import { samplesOf } from '../../../asm/samples';
import { fail } from '../../../asm/scanner';
import { END_OF_PHRASE, PHRASE_ALIGNMENT, SAMPLE_RATES } from '../devices/speech';
import { SPEECH, SPEECH_SIZE } from '../spaces';

const RATE_LIST = SAMPLE_RATES.map((rate, code) => `${code} (${Math.round(rate / 1000)} kHz)`).join(', ');

export const PHRASE_DIRECTIVE: Directive = {
  name: 'phrase',
  usage: '"file.wav", rate',
  summary: `Adds a recording to the speech ROM, at the next multiple of 64. The rate is as for P5: ${RATE_LIST}.`,
  placesLabel: true,
  read(statement) {
    const { assembly, scanner } = statement;
    const { space } = assembly.section.kind;
    assembly.select(SPEECH);
    try {
      alignTo(statement, PHRASE_ALIGNMENT);
      placeLabel(statement);
      const name = fileName(scanner);
      scanner.expect(',');
      const { start } = scanner;
      const code = layoutValue(statement, SAMPLE_RATES.length - 1);
      if (!(code in SAMPLE_RATES)) fail(scanner.since(start), `the rate is as for P5: ${RATE_LIST}`);
      // Samples go from 1 to 255, since 0 is the terminator.
      const format = {
        rate: Math.round(SAMPLE_RATES[code]),
        top: 254,
        room: Math.max(0, SPEECH_SIZE - assembly.address - 1),
      };
      const samples = assembly.files.reading(name, (path) =>
        samplesOf(assembly.job.sources.host.readBytes(path), format),
      );
      assembly.emitBytes(name, [...samples.map((sample) => sample + 1), END_OF_PHRASE]);
    } finally {
      assembly.select(space);
    }
  },
};
