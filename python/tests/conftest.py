# It is a program, which test_fenicsx.py runs.
collect_ignore = ["conversation.py"]
