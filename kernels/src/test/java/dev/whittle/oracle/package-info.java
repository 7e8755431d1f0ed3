/** Every space's kernel against values that are derived here, with none of Whittle's numerics. */
package dev.whittle.oracle;
