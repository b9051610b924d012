interface PageResources {
  /** The origin that the script and the style sheet are served from. */
  source: string;
  script: string;
  styles: string;
}

/** Returns the webview's HTML. It contains no user text, which arrives later in messages. */
export function dashboardHtml({ source, script, styles }: PageResources): string {
  const head = `<link rel="stylesheet" href="${styles}">`;
  const start = pageStart({
    scriptSource: source,
    styleSource: source,
    head,
  });
  return `${start}<script src="${script}"></script>${PAGE_END}`;
}

/**
 * Returns the HTML before the scripts, with a content security policy that allows only these
 * sources.
 */
export function pageStart(parts: Record<'scriptSource' | 'styleSource' | 'head', string>): string {
  const policy = `default-src 'none'; script-src ${parts.scriptSource}; style-src ${parts.styleSource}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    ${PAGE_TITLE}
    ${parts.head}
  </head>
  <body>
    <main id="dashboard"></main>
    `;
}

export const PAGE_TITLE = '<title>Referent Dashboard</title>';
export const PAGE_END = '\n  </body>\n</html>';
