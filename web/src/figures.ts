/** Rounding, the same as in the briefing, so that one figure never reads in two ways. */

/** An exact half goes to the even neighbour. */
function rounded(value: number, decimals: number): number {
  const scale = 10 ** Math.abs(decimals);
  const scaled = decimals > 0 ? value * scale : value / scale;
  const isHalf = scaled % 1 === 0.5 && (decimals <= 0 || (value * 4) % 1 === 0);
  if (decimals > 0 && !isHalf) return Number(value.toFixed(decimals));
  const whole = isHalf ? 2 * Math.round(scaled / 2) : Math.round(scaled);
  return decimals > 0 ? whole / scale : whole * scale;
}

/** At most three significant digits and one decimal, since a simulation bears no more. */
export function figure(value: number): string {
  const size = Math.abs(value);
  const near = rounded(size, size < 10 ? 1 : Math.min(2 - Math.floor(Math.log10(size)), 0));
  return (near && value < 0 ? "−" : "") + near.toLocaleString("en");
}

/** Rounding never makes something that happened look impossible, or certain. */
export function percent(share: number): string {
  if (share > 0 && share < 0.01) return "<1 %";
  return share > 0.99 && share < 1 ? ">99 %" : `${rounded(share * 100, 0)} %`;
}
