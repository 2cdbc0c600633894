// Where the next instruction's operands are, and what they hold.
import { NO_NAMES } from '../../../machine/instruction-set';
import { addressHex, dollarHex, readLittleEndian } from '../notation';
import { PX, PY } from '../io';
import { MAPPED_REGISTERS } from '../registers';
import { ADDRESS_MASK } from '../spaces';
import { internalAddress, type Datapath } from './datapath';
import { decode, type InternalOperand, type Operand } from './decoder';
import { operandText } from './disassembler';
import * as op from './operands';
import { operandSize } from './table';

/** Such as `(BP+$05) is ($C3) = $12; [X++] is [$B8000] = $41`. */
export function remarkOn({ state, registers, internal, external }: Datapath): string | undefined {
  const peekInternal = (address: number): number => internal.cells[address & 0xff];
  const peekExternal = (address: number): number => external.peek(address & ADDRESS_MASK);
  const { form, operands } = decode(peekExternal, state.pc);
  if (!form) return undefined;
  const size = operandSize(form);

  const addressOf = ({ mode, isSecond, byte }: InternalOperand): number =>
    internalAddress(internal.cells, mode, isSecond ? PY : PX, byte);

  const offsetBy = (mode: number, displacement: number): number =>
    mode === op.DECREMENT ? -size : mode === op.MINUS ? -displacement : displacement;

  const placeOf = (operand: Operand): [text: string, content: number] | undefined => {
    let address: number;
    switch (operand.kind) {
      case 'internal':
        address = addressOf(operand);
        return [
          `(${dollarHex(address)}) ${MAPPED_REGISTERS.get(address)?.name ?? ''}`.trimEnd(),
          readLittleEndian(peekInternal, address, size),
        ];
      case 'absolute':
        address = operand.value;
        break;
      case 'pointed':
        address = registers[operand.code] + offsetBy(operand.mode, operand.displacement);
        break;
      case 'indirect':
        address = readLittleEndian(peekInternal, addressOf(operand.via), 3);
        address += offsetBy(operand.mode, operand.displacement);
        break;
      default:
        return undefined;
    }
    return [`[${addressHex(address & ADDRESS_MASK)}]`, readLittleEndian(peekExternal, address, size)];
  };

  const remarks = operands.flatMap((operand) => {
    const place = placeOf(operand);
    if (!place) return [];
    const isPlain = operand.kind === 'absolute' || (operand.kind === 'internal' && operand.mode === op.DIRECT);
    return `${isPlain ? '' : `${operandText(operand, NO_NAMES)} is `}${place[0]} = ${dollarHex(place[1], 2 * size)}`;
  });
  return remarks.length > 0 ? remarks.join('; ') : undefined;
}
