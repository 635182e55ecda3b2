export interface Address {
  street: string;
  city: string;
}

export type Shape = { type: "circle"; radius: number } | { type: "square"; side: number };

export enum Currency {
  Euro,
  Yen,
}

export class Money {
  constructor(readonly cents: number) {}
}
