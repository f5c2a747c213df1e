// Package generated is the output of vektah/dataloaden v0.3.0: dataloaden NameLoader int string
package generated
