// The addresses of the registers at the top of internal memory.
// Like the other files of constants for the run loop, this imports nothing, so that the bundler inlines them.

export const BP = 0xec;
export const PX = 0xed;
export const PY = 0xee;
export const AMC = 0xef;
export const KOL = 0xf0;
export const KOH = 0xf1;
export const KI = 0xf2;
export const EOL = 0xf3;
export const EOH = 0xf4;
export const EIL = 0xf5;
export const EIH = 0xf6;
export const UCR = 0xf7;
export const USR = 0xf8;
export const RXD = 0xf9;
export const TXD = 0xfa;
export const IMR = 0xfb;
export const ISR = 0xfc;
export const SCR = 0xfd;
export const LCC = 0xfe;
export const SSR = 0xff;

// The bits of ISR, and of IMR, which has IRM as well.
export const MTI = 0x01;
export const STI = 0x02;
export const KEYI = 0x04;
export const ONKI = 0x08;
export const TXRI = 0x10;
export const RXRI = 0x20;
export const EXI = 0x40;
export const IRM = 0x80;
