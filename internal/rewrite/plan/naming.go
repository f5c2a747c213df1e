package plan

// A Naming is what the module shows of how GORM and xorm name the column of a field that has no tag.
type Naming struct {
	MayBeCustom bool // OwnerId need not be owner_id
	IsGonic     bool // xorm takes OwnerID for owner_id, and not for owner_i_d
}
