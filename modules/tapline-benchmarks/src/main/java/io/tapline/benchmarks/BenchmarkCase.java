package io.tapline.benchmarks;

/**
 * One row of the results.
 *
 * @param target the ratio that it must reach; 0 if it is only published
 */
record BenchmarkCase(String name, Contender tapline, Contender baseline, double target) {}
