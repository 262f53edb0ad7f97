/**
 * How the companion patterns become jobs: as a skeleton where they are one, and otherwise as steps
 * that fork further steps.
 */
@NullMarked
package dev.cleave.impl.steps;

import org.jspecify.annotations.NullMarked;
