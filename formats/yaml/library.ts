import { Composer, isAlias, isMap, isScalar, Lexer, Parser } from "yaml";

const library = { Composer, isAlias, isMap, isScalar, Lexer, Parser };

/** The yaml package. The build puts off loading it until this is first called, since most programs never need it. */
export const yamlLibrary = (): typeof library => library;
