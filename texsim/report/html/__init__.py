"""report.html: the results as a page to hand to a client. `page` joins the sections."""
