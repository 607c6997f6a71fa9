package table

func (t *table) readMatrix() (bool, error) { return false, nil }
