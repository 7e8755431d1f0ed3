/**
 * Triangle meshes in files: OBJ, PLY, OFF and STL in, and PLY out. All of it runs on the driver.
 */
@NullMarked
package dev.whittle.io.mesh;

import org.jspecify.annotations.NullMarked;
