/**
 * A divide-and-conquer skeleton: four lambdas in, a result out, on every core.
 *
 * <p>{@link dev.cleave.DivideAndConquer} solves one problem, {@link dev.cleave.Skeleton} keeps the
 * lambdas for many, and {@link dev.cleave.WorkerPool} is where they run.
 */
@NullMarked
package dev.cleave;

import org.jspecify.annotations.NullMarked;
