/**
 * One job: its tasks, the team of workers that share them, and its outcome. Threads come from
 * outside, through a {@link dev.cleave.impl.job.Host}.
 */
@NullMarked
package dev.cleave.impl.job;

import org.jspecify.annotations.NullMarked;
