/** A radix sort for primitives and a mergesort for objects. Neither loses a value when stopped. */
@NullMarked
package dev.cleave.impl.patterns.sorts;

import org.jspecify.annotations.NullMarked;
