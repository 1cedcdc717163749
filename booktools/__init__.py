"""What only the build needs: executing the chapters, and each form in which they appear."""

import gc

# A build makes millions of objects that last, and by default a tenth of its time goes on
# looking for garbage among them.
gc.set_threshold(50_000)
