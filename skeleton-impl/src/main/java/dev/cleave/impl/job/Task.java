package dev.cleave.impl.job;

import dev.cleave.impl.kernel.Join;

/**
 * The unstarted children of a join from {@code from} up to {@code to}. However many they are, they
 * are one task, which halves as workers need it to.
 *
 * @param seat the index of the seat that queued it
 */
record Task(Join join, int from, int to, int seat) {}
