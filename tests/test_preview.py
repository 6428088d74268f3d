"""`pipespec serve`, as a process and in a real browser."""

import http.client
import re
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import as_yaml, run, varied

pytestmark = pytest.mark.xdist_group("preview")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
MARKUP = "<img src=x onerror=\"document.body.id='ran'\"><b>Line</b> {{ 7*7 }}"
expect.set_options(timeout=60_000)


@contextmanager
def served(spec):
    command = [sys.executable, "-m", "pipespec", "serve", spec.name, "--no-open"]
    with subprocess.Popen(
        command, cwd=spec.parent, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            yield re.search(r"http://\S+/", server.stdout.readline())[0]
        finally:
            server.send_signal(signal.SIGINT)
            said = server.communicate(timeout=20)[1]
    assert "Traceback" not in said


@pytest.fixture(scope="module")
def spec(tmp_path_factory):
    folder = tmp_path_factory.mktemp("preview")
    (folder / "line.yaml").write_text(as_yaml(varied()))
    git = ["git", "-c", "user.name=AB", "-c", "user.email=ab@example.com"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "A"]):
        subprocess.run([*git, *arguments], cwd=folder, check=True)
    return folder / "line.yaml"


@pytest.fixture(scope="module")
def address(spec):
    with served(spec) as found:
        yield found


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser, spec, address):
    spec.write_text(as_yaml(varied()))
    opened, asked = browser.new_page(), []
    opened.on("request", lambda request: asked.append(request.url))
    opened.goto(address)
    expect(opened.locator("#since_head")).to_contain_text("the same design")
    yield opened
    opened.close()
    assert all(each.startswith((address, "data:")) for each in asked)


def save(spec, **sections):
    """As most editors do: beside the file, and then over it."""
    (beside := spec.with_suffix(".tmp")).write_text(as_yaml(varied(**sections)))
    beside.replace(spec)


def test_the_page_follows_a_save_an_error_and_the_recovery(page, spec):
    verdict = page.locator("#verdict")
    expect(verdict).to_contain_text("The design passes")
    expect(page.locator("#provisions")).to_contain_text("Whatever is connected at 100 km")
    save(spec, pipe={"wall": "4 mm"})
    expect(verdict).to_contain_text("The design fails")
    expect(page.locator("#since_save")).to_contain_text("4 mm")
    expect(page.frame_locator("#report").locator("#summary")).to_contain_text("The design fails")

    save(spec, supply={"pressure": "70 psi"})
    line = spec.read_text().splitlines().index("  pressure: 70 psi") + 1
    expect(page.locator("#problems")).to_contain_text(f"line.yaml:{line}")
    expect(page.locator("#problems pre")).to_have_text("pressure: 70 psi")
    expect(verdict).to_contain_text("The design fails")

    save(spec, pipe={"wall": "0.5 in"})
    expect(verdict).to_contain_text("The design passes")
    expect(page.locator("#problems")).to_have_count(0)
    expect(page.locator("#since_save")).to_contain_text("4 mm")
    expect(page.locator("#since_head")).to_contain_text("0.375 in")


def test_a_table_that_the_spec_names_is_followed_even_before_it_exists(page, spec):
    save(spec, route={"segments": None, "profile": "route.csv"})
    expect(page.locator("#problems")).to_contain_text("no such file")
    for length in (40, 55):
        spec.with_name("route.csv").write_text(f"chainage [km],elevation [m]\n0,0\n{length},10\n")
        expect(page.locator("#results")).to_contain_text(re.compile(rf"is {length}\skm long"))


def test_markup_in_a_title_stays_text(page, spec):
    save(spec, project={"title": MARKUP})
    expect(page.locator("h1")).to_have_text(MARKUP)
    expect(page.frame_locator("#report").locator(".title")).to_have_text(MARKUP)
    save(spec, pipe={"grade": MARKUP})
    expect(page.locator("#problems")).to_contain_text("<b>Line</b>")
    assert page.locator("img, #ran").count() == 0


def test_a_number_explains_itself_and_the_figures_stand_alone(page):
    report = page.frame_locator("#report")
    report.locator('[data-id="pipe.required_wall"]').click()
    expect(page.locator("#why")).to_contain_text("pipe.grade: X65")
    page.click("#close")
    page.click("#figures-tab")
    expect(report.locator("figure").first).to_be_visible()
    expect(report.locator(".step").first).to_be_hidden()


def test_the_button_builds_the_pdf(page, spec, address):
    page.click("#build")
    expect(page.locator("#built a")).to_be_visible()
    assert asked(address, "/report.pdf") == (200, (spec.parent / "reports/line/report.pdf").read_bytes())


def asked(address, path, method="GET", **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc)
    connection.request(method, path, headers={name.replace("_", "-"): each for name, each in headers.items()})
    answer = connection.getresponse()
    return answer.status, answer.read()


@pytest.mark.parametrize(
    ("path", "method", "headers", "status"),
    [
        ("/state", "GET", {}, 200),
        ("/state", "GET", {"Host": "example.com"}, 403),
        ("/state", "GET", {"Origin": "http://example.com"}, 403),
        ("/report", "GET", {"Sec_Fetch_Site": "cross-site"}, 403),
        ("/build", "POST", {}, 403),
        ("/build", "POST", {"Origin": "null"}, 403),
        ("/build", "GET", {}, 405),
        ("/line.yaml", "GET", {}, 404),
        ("/../line.yaml", "GET", {}, 404),
        ("/explain?id=nothing", "GET", {}, 404),
    ],
)
def test_it_answers_only_its_own_page(address, path, method, headers, status):
    assert asked(address, path, method, **headers)[0] == status


def test_it_is_on_loopback_and_says_when_its_port_is_taken(address, spec):
    assert urlsplit(address).hostname == "127.0.0.1"
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("serve", spec, "--no-open", "--port", taken.getsockname()[1])
    assert (done.exit_code, "another --port" in done.output) == (2, True)
