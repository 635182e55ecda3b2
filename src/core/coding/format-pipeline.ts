import type { Format } from "../../../formats/format.js";
import { PLAIN_TREE } from "../../../formats/format.js";
import type { Tree } from "../../../formats/tree.js";
import { remembered } from "../support/remembered.js";
import type { Descriptor } from "../types/descriptor.js";
import type { FormatOptions } from "./options.js";
import { FormatStage } from "./stages/format-stage.js";
import type { Runnable } from "./stages/operation.js";
import { TreeStage } from "./stages/tree-stage.js";

/** The stages of one type and one set of checked options, as far as a format's bytes. It names no format, so each entry holds only its own. */
export class FormatPipeline {
  readonly trees: TreeStage;
  readonly serializer: Runnable<unknown, Tree>;
  readonly deserializer: Runnable<unknown, unknown>;
  private readonly stages = new Map<Format, FormatStage>();
  private latest: FormatStage | undefined;

  constructor(
    type: Descriptor,
    protected readonly options: FormatOptions,
  ) {
    this.trees = new TreeStage(type, options);
    this.serializer = this.trees.writer(PLAIN_TREE);
    this.deserializer = this.trees.reader("borrowed");
  }

  stageFor(format: Format): FormatStage {
    if (this.latest?.format === format) return this.latest;
    this.latest = remembered(this.stages, format, () => new FormatStage(this.trees, format, this.options));
    return this.latest;
  }
}
