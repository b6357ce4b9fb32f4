package io.tapline.signal.internal.steps;

/** The running part of a stage, for one sensor. */
public interface StatefulStep extends Step, Stateful {}
