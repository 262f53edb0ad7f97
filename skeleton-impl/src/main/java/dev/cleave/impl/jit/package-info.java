/**
 * Help for the JIT. It inlines a call only if that place in the code has seen one or two classes,
 * which shared code that calls everyone's lambdas never has. So a hot lambda gets its own copy of
 * it.
 */
@NullMarked
package dev.cleave.impl.jit;

import org.jspecify.annotations.NullMarked;
