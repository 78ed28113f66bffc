/** Pixels row by row from the top, three bytes each: red, green, blue. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}
