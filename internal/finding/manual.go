package finding

// Home is the address of the project.
const Home = "https://github.com/nplusonelint/nplusonelint"

// RuleURL returns the address of a rule's section of the manual.
func RuleURL(rule string) string { return Home + "/blob/main/docs/rules.md#" + rule }
