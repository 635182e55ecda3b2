import { bytesOf, IS_LITTLE_ENDIAN, swapped } from "../../../formats/bytes/buffer.js";
import { builtinTag } from "../../../formats/tree.js";
import { hostGlobal } from "../errors/errors.js";
import { type Descriptor, Mismatch, type ScalarDescriptor } from "./descriptor.js";

const DTYPES = {
  bool: Uint8Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  get int64() {
    return hostGlobal("BigInt64Array");
  },
  get uint64() {
    return hostGlobal("BigUint64Array");
  },
  float32: Float32Array,
  float64: Float64Array,
};

type Dtype = keyof typeof DTYPES;

/** An array of any number of dimensions, with numpy's dtype names. `data` is in C order. */
export interface NdArray {
  shape: number[];
  dtype: Dtype;
  data:
    | Int8Array
    | Uint8Array
    | Int16Array
    | Uint16Array
    | Int32Array
    | Uint32Array
    | BigInt64Array
    | BigUint64Array
    | Float32Array
    | Float64Array;
}

/** A class such as `Float32Array`. */
export interface TypedArrayClass<T extends ArrayBufferView = ArrayBufferView> {
  new (buffer: ArrayBuffer): ArrayBufferView;
  readonly prototype: T;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

const BYTES: ScalarDescriptor = { kind: "scalar", name: "bytes" };
const INTS: Descriptor = { kind: "array", item: { kind: "scalar", name: "int" } };

/** Changes between this machine's byte order and little-endian, in either direction. */
function littleEndian(view: ArrayBufferView, width: number): Uint8Array {
  const bytes = bytesOf(view);
  return IS_LITTLE_ENDIAN ? bytes : swapped(bytes, width);
}

/** Takes over `bytes`, which decoding has just made. */
function fromBytes(Class: TypedArrayClass, bytes: Uint8Array): ArrayBufferView {
  const width = Class.BYTES_PER_ELEMENT;
  if (bytes.length % width !== 0) throw new Mismatch(`expected ${Class.name}, got bytes that end within an element`);
  return new Class(littleEndian(bytes, width).buffer as ArrayBuffer);
}

function isInstance(Class: TypedArrayClass, value: unknown): value is ArrayBufferView {
  return ArrayBuffer.isView(value) && (value instanceof Class || builtinTag(value) === Class.name);
}

export function typedArrayOf(Class: TypedArrayClass): Descriptor {
  const conversion = {
    name: Class.name,
    is: (value: unknown): boolean => isInstance(Class, value),
    encode: (array: ArrayBufferView): Uint8Array => littleEndian(array, Class.BYTES_PER_ELEMENT),
    decode: (bytes: Uint8Array): ArrayBufferView => fromBytes(Class, bytes),
  };
  const fromNative = (tree: unknown): Uint8Array | undefined =>
    isInstance(Class, tree) ? conversion.encode(tree).slice() : undefined;
  return { kind: "custom", wire: { ...BYTES, fromNative }, conversion };
}

type NdWire = [shape: number[], dtype: Dtype, bytes: Uint8Array, byteStrides: number[]];

/** numpy's own bound, which also keeps the work per element small. */
const MOST_DIMENSIONS = 64;

function checkShape(shape: number[], byteLength: number, width: number): void {
  const isValid = shape.length <= MOST_DIMENSIONS && shape.every((size) => Number.isSafeInteger(size) && size >= 0);
  if (!isValid || shape.reduce((count, size) => count * size, width) !== byteLength) {
    throw new Mismatch("expected ndarray, got a shape that does not match the data");
  }
}

function stridesInCOrder(shape: number[], width: number): number[] {
  const isEmpty = shape.includes(0);
  return shape.map((_, axis) => shape.slice(axis + 1).reduce((stride, size) => stride * (isEmpty ? 1 : size), width));
}

/** Copies elements from wherever the strides put them into C order. */
function gather(bytes: Uint8Array, shape: number[], strides: number[], width: number): Uint8Array {
  const axes = shape.map((size, axis) => ({ size, stride: strides[axis] as number })).filter(({ size }) => size > 1);
  // Any order of the axes will do, but gaps or overlaps would mean that elements are lost or invented.
  let expected = width;
  for (const { size, stride } of [...axes].sort((a, b) => a.stride - b.stride)) {
    if (stride !== expected) throw new Mismatch("expected ndarray, got strides that do not cover the data");
    expected *= size;
  }
  const result = new Uint8Array(bytes.length);
  let to = 0;
  const copy = (level: number, from: number): void => {
    const axis = axes[level];
    if (axis) for (let index = 0; index < axis.size; index++) copy(level + 1, from + index * axis.stride);
    else for (let byte = 0; byte < width; byte++) result[to++] = bytes[from + byte] as number;
  };
  copy(0, 0);
  return result;
}

function encodeNdArray({ shape, dtype, data }: NdArray): NdWire {
  if (!Object.hasOwn(DTYPES, dtype) || !isInstance(DTYPES[dtype], data)) {
    throw new Mismatch("expected ndarray, got a dtype that does not match the data");
  }
  const width = data.BYTES_PER_ELEMENT;
  checkShape(shape, data.byteLength, width);
  return [shape, dtype, littleEndian(data, width), stridesInCOrder(shape, width)];
}

function decodeNdArray([shape, dtype, bytes, strides]: NdWire): NdArray {
  const width = DTYPES[dtype].BYTES_PER_ELEMENT;
  checkShape(shape, bytes.length, width);
  if (strides.length !== shape.length) throw new Mismatch("expected ndarray, got strides that do not match the shape");
  const isInOrder = bytes.length === 0 || String(strides) === String(stridesInCOrder(shape, width));
  const ordered = isInOrder ? bytes : gather(bytes, shape, strides, width);
  return { shape, dtype, data: fromBytes(DTYPES[dtype], ordered) as NdArray["data"] };
}

export const ndarray: Descriptor = {
  kind: "custom",
  wire: { kind: "tuple", items: [INTS, { kind: "enum", values: Object.keys(DTYPES) }, BYTES, INTS] },
  conversion: {
    name: "ndarray",
    is: (value) => Array.isArray((value as NdArray | null)?.shape) && ArrayBuffer.isView((value as NdArray).data),
    encode: encodeNdArray,
    decode: decodeNdArray,
    measure: "nothing",
  },
};
