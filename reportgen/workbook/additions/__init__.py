"""What the engineer adds to the document: the sheets «Текст», «Согласование» and «Изменения», read and checked."""
