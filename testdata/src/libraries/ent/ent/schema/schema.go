// Package schema describes owners with their dogs and cars. The README beside the fixture says
// how to generate the code.
package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
)

type Owner struct{ ent.Schema }

func (Owner) Fields() []ent.Field {
	return []ent.Field{field.String("name")}
}

func (Owner) Edges() []ent.Edge {
	return []ent.Edge{
		edge.To("dogs", Dog.Type),
		edge.To("cars", Car.Type),
	}
}

type Dog struct{ ent.Schema }

func (Dog) Fields() []ent.Field {
	return []ent.Field{
		field.String("name"),
		field.Int("age").Default(0),
		field.Int("owner_id").Optional().Nillable(),
	}
}

func (Dog) Edges() []ent.Edge {
	return []ent.Edge{
		edge.From("owner", Owner.Type).Ref("dogs").Field("owner_id").Unique(),
		// No field declares this key, so the generated one is unexported.
		edge.From("car", Car.Type).Ref("passengers").Unique(),
	}
}

type Car struct{ ent.Schema }

func (Car) Fields() []ent.Field {
	return []ent.Field{field.String("name")}
}

func (Car) Edges() []ent.Edge {
	return []ent.Edge{
		edge.From("owners", Owner.Type).Ref("cars"),
		edge.To("passengers", Dog.Type),
	}
}
