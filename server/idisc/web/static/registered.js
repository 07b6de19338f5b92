// The portal waits for this before it shows the new tool. It holds nothing that another page may not see.
(parent === window ? opener : parent)?.postMessage({ subject: "org.imsglobal.lti.close" }, "*");
