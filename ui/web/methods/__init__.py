"""The Methods page: any rule pack with outputs, as a form."""
