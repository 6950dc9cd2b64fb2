from wearout.cli import main

raise SystemExit(main())
