"""When would the units withdrawn from a progressive Type II test have failed?"""
