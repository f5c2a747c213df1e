// Package hosttest runs nplusonelint in the real programs that host it, and installs it as users do.
//
// It is a module of its own, because it depends on golangci-lint and takes minutes to build.
// Its tests need the module proxy; .ci/run runs them.
package hosttest
