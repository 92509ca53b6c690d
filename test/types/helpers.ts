type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `expectType<Actual>().toBe<Expected>()` compiles only if the two are the same type. */
export declare function expectType<Actual>(...value: [Actual] | []): {
  toBe<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [actual: Actual]): void;
};
