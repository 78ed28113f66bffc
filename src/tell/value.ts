export interface TellPoint {
  readonly x: number;
  readonly y: number;
}

/** Two opposite corners, in the order the script gave them. */
export interface TellBox {
  readonly p1: TellPoint;
  readonly p2: TellPoint;
}

export interface TellLayer {
  readonly num: number;
  readonly typ: number;
}

export interface TellBind {
  readonly p: TellPoint;
  readonly rot: number;
  readonly flx: boolean;
  readonly sc: number;
}

export interface TellLayerMap {
  readonly layer: TellLayer;
  readonly value: string;
}

export interface TellStringMap {
  readonly key: string;
  readonly value: string;
}

/** What a command sees for each type name. */
export interface NamedValues<Handle> {
  int: number;
  unsigned: number;
  real: number;
  bool: boolean;
  string: string;
  point: TellPoint;
  box: TellBox;
  layer: TellLayer;
  bind: TellBind;
  lmap: TellLayerMap;
  strmap: TellStringMap;
  layout: Handle;
}
