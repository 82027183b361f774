import type { Hide } from './spans';

/** Digits in a row, or in the groups that are printed on cards. Not a part of a longer word or number. */
const CARD =
  /(?<!\w|\d\.)(?:\d{13,19}|(?<!\w-)\d{4}([ -])(?:\d{4}\1\d{4}\1\d{4}|\d{6}\1\d{4,5})(?!-\w))(?!\w|\.\d)/g;
/** Each issuer's first digits and lengths. */
const ISSUERS: [RegExp, number[]][] = [
  [/^4/, [13, 16, 19]], // Visa
  [/^(?:5[1-5]|222[1-9]|22[3-9]|2[3-6]|27[01]|2720)/, [16]], // Mastercard
  [/^3[47]/, [15]], // American Express
  [/^3(?:0[0-5]|[689])/, [14, 16]], // Diners Club
  [/^(?:6011|64[4-9]|6[25]|35(?:2[89]|[3-8]))/, [16, 17, 18, 19]], // Discover, UnionPay, JCB
];

function isCardNumber(text: string): boolean {
  const digits = text.replace(/\D/g, '');
  // Luhn's check: from the right, every second digit counts as the digit sum of its double.
  let sum = 0;
  for (let place = 0; place < digits.length; place++) {
    const digit = Number(digits.at(-1 - place));
    sum += place % 2 === 0 ? digit : digit * 2 - (digit > 4 ? 9 : 0);
  }
  return (
    sum % 10 === 0 &&
    ISSUERS.some(([start, lengths]) => start.test(digits) && lengths.includes(digits.length))
  );
}

/** Written out, as V8 can then skip ahead, which is ten times as fast. */
const DIGITS = /\d\d\d\d[\d -]\d\d\d/;

export const mayHoldCard = (text: string): boolean => text.length >= 13 && DIGITS.test(text);

export function hideCards(text: string, hide: Hide): string {
  if (!mayHoldCard(text)) return text;
  return text.replace(CARD, (number) => (isCardNumber(number) ? hide(number, 'card') : number));
}
