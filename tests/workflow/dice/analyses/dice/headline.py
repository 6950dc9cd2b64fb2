def headline(results, options):
    return results
