/** Spawn and sync, work pools, pipelines, task graphs and regions. */
@NullMarked
package dev.cleave.impl.patterns.tasks;

import org.jspecify.annotations.NullMarked;
