// Package manual holds no code. Its tests check what README.md and docs say against the product.
package manual
