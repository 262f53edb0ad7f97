/**
 * {@code Parallel} itself: checks arguments, and hands each call to {@code loops}, {@code sorts} or
 * {@code tasks}.
 */
@NullMarked
package dev.cleave.impl.patterns;

import org.jspecify.annotations.NullMarked;
