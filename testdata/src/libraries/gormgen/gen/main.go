// Command gen writes the packages query and iquery. Run it in the directory above.
package main

import (
	"gorm.io/gen"

	"example.com/fixtures/libraries/gormgen/model"
)

func main() {
	g := gen.NewGenerator(gen.Config{OutPath: "query"})
	g.ApplyBasic(model.Owner{}, model.Dog{}, model.Tie{}, model.Car{}, model.Toy{})
	g.Execute()

	g = gen.NewGenerator(gen.Config{OutPath: "iquery", Mode: gen.WithDefaultQuery | gen.WithQueryInterface | gen.WithoutContext})
	g.ApplyBasic(model.Dog{})
	g.Execute()
}
