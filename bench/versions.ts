import { codec, type Given, type Options, type Type, t } from "bytefold";
import { versions } from "bytefold/versions";
import { table } from "./processes.js";
import { interleavedMedians } from "./timing.js";
