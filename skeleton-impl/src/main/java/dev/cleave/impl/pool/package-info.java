/** What outlives a job: the threads that help any job that asks, and the watchdog. */
@NullMarked
package dev.cleave.impl.pool;

import org.jspecify.annotations.NullMarked;
