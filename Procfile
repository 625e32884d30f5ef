worker: nipacast run
