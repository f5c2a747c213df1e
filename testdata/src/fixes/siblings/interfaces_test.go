package main

type nobody struct{}

func (nobody) isMapping() {}

func (nobody) Find(uint) (*Owner, error) { return &Owner{Name: "nobody"}, nil }

// This has to compile after each fix.
var _ mapFinder = nobody{}
