// Keeps a page fresh, and sends its forms without leaving it. The server renders; this only applies the differences.
const main = document.getElementById('main');
const link = document.getElementById('link');
const REFRESH_MS = 2000;
const TIMEOUT_MS = 20000;

let pending = null;
let shownVersion = null;
let lastHeard = new Date();

// Changes only what differs, so that focus, scrolling, typed text and a chosen file stay.
function morph(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  for (const { name } of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && name !== 'open') old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  if (old.localName === 'cii-chart') return;

  let next = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    let twin = next;
    while (child.id && twin && twin.id !== child.id) twin = twin.nextSibling;
    if (twin?.nodeName === child.nodeName && twin.id === child.id) {
      while (next !== twin) next = drop(next);
      morph(twin, child);
      next = twin.nextSibling;
    } else {
      old.insertBefore(child, next);
    }
  }
  while (next) next = drop(next);
}

function drop(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

function say(trouble) {
  link.hidden = !trouble;
  if (link.textContent !== (trouble ?? '')) link.textContent = trouble ?? '';
}

// A later request aborts an earlier one. Only a periodic refresh does not mark the page as busy.
async function load(address, { body, isRefresh = false } = {}) {
  pending?.abort();
  const own = new AbortController();
  pending = own;
  if (!isRefresh) document.body.ariaBusy = 'true';
  try {
    const signal = body ? own.signal : AbortSignal.any([own.signal, AbortSignal.timeout(TIMEOUT_MS)]);
    const answer = await fetch(address, { method: body ? 'POST' : 'GET', body, signal });
    if (answer.redirected) return location.assign(answer.url);

    const version = answer.headers.get('ETag');
    const page = new DOMParser().parseFromString(await answer.text(), 'text/html');
    const fresh = page.getElementById('main');
    if (!answer.ok) return say(fresh?.querySelector('p')?.textContent ?? `The service answered ${answer.status}. See its log.`);
    if (!version || version !== shownVersion) morph(main, fresh);
    shownVersion = version;
    lastHeard = new Date();
    say(null);
  } catch {
    if (own.signal.aborted) return;
    say(main.hasAttribute('data-live')
      ? `No connection. These figures are from ${lastHeard.toISOString().slice(11, 19)} UTC. Reconnecting…`
      : 'That did not reach the service. What you entered is kept: try again. If a file has changed, choose it anew.');
  } finally {
    if (pending === own) {
      pending = null;
      document.body.ariaBusy = null;
    }
  }
}

function show(address) {
  history.replaceState(null, '', address);
  load(address);
}

function refuseIfTooLarge(input) {
  const limit = Number(input?.dataset.mostBytes);
  if (!(input?.files[0]?.size > limit)) return false;
  input.ariaInvalid = 'true';
  Object.assign(document.getElementById(`${input.id}-note`),
    { className: 'error', textContent: `The file can hold ${limit >> 20} MB. Send it in parts.` });
  return true;
}

// The list of ships may show a choice that was made by keyboard, or restored by the browser, and that is not loaded yet.
function addChosenShip(fields) {
  const ship = main.querySelector('.chooser [name=ship]').value.trim();
  if (!ship) return;
  fields.set('ship', ship);
  history.replaceState(null, '', `?${new URLSearchParams({ ship })}`);
}

document.addEventListener('submit', event => {
  const { target: form, submitter } = event;
  if (form.matches('[data-plain]') || submitter?.matches('[data-plain]')) return;
  event.preventDefault();
  const fields = new FormData(form, submitter);
  if (form.matches('[data-chosen-ship]')) addChosenShip(fields);
  if (form.method === 'get') {
    show(`${form.action}?${new URLSearchParams([...fields].filter(([, value]) => value))}`);
  } else if (!refuseIfTooLarge(form.querySelector('[type=file]'))) {
    load(form.action, { body: fields }).then(() =>
      main.querySelector('.error, #result')?.scrollIntoView({ block: 'nearest' }));
  }
});

let typing;
document.addEventListener('input', ({ target }) => {
  const { form } = target;
  if (target.dataset.for) form.elements[target.dataset.for].value = target.value;
  const slider = form?.querySelector(`[data-for="${target.name}"]`);
  if (slider) slider.value = target.value || target.placeholder;
  if (form?.matches('[data-instant]')) {
    clearTimeout(typing);
    typing = setTimeout(() => form.requestSubmit(), 120);
  }
});

// Arrow keys step through a closed list, and must not leave the page at each step.
let isByKeyboard = false;
document.addEventListener('keydown', () => isByKeyboard = true);
document.addEventListener('pointerdown', () => isByKeyboard = false);
document.addEventListener('change', ({ target }) => {
  if (target.files?.length || (target.matches('.chooser select') && !isByKeyboard)) target.form.requestSubmit();
});

document.addEventListener('click', event => {
  const tab = event.target.closest('a[data-swap]');
  if (tab && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
    event.preventDefault();
    show(tab.href);
  }
});

// A file may be dropped anywhere on a page that takes one.
for (const type of ['dragover', 'dragleave', 'drop']) {
  document.addEventListener(type, event => {
    const input = main.querySelector('[type=file]');
    if (!input || !event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dragging', type === 'dragover');
    if (type === 'drop') {
      input.files = event.dataTransfer.files;
      input.form.requestSubmit();
    }
  });
}

document.getElementById('theme').addEventListener('click', () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
  document.cookie = `theme=${dataset.theme}; path=/; max-age=31536000; samesite=lax`;
  dispatchEvent(new Event('theme'));
});

setInterval(() => {
  if (main.hasAttribute('data-live') && !pending && !document.hidden) load(location.href, { isRefresh: true });
}, REFRESH_MS);
