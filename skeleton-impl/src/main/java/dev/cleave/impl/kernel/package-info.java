/**
 * The only code that calls a skeleton's lambdas. A kernel solves a subtree by plain recursion, and
 * turns its frames into parent-linked joins when told to. Nothing here knows of threads or queues.
 */
@NullMarked
package dev.cleave.impl.kernel;

import org.jspecify.annotations.NullMarked;
