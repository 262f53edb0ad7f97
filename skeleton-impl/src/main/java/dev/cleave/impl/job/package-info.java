/**
 * One job, whatever it runs: its state, its workers and their slots, and how it gets and loses
 * threads. A worker drives a {@link dev.cleave.impl.job.Runner}, and threads come from a {@link
 * dev.cleave.impl.job.Host}.
 */
@NullMarked
package dev.cleave.impl.job;

import org.jspecify.annotations.NullMarked;
